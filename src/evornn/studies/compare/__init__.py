"""Every method on a user's own series: the study behind `evornn compare`."""
