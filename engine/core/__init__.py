"""What an analysis, its inputs, its report and its figures are."""
