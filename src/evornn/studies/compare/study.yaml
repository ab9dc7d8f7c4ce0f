is_paper: false
in_report: false
short: Your series
title: Every method on your own series
