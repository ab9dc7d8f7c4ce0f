"""The figures that findings.md quotes."""


from evornn.report.facts import Facts


class Findings(Facts):
    def won(self, comparison: str, outcome: str | None = None) -> int:
        """The cells of the map that had this outcome, or all of them."""
        outcomes = self.rows("wins", comparison=comparison)["outcome"]
        return int(outcomes.eq(outcome).sum()) if outcome else len(outcomes)

    def share_won(self, comparison: str) -> float:
        return self.won(comparison, "search wins") / self.won(comparison)
