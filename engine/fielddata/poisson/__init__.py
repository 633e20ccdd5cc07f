"""From records of failures to counts in equal intervals, and the tests of those counts."""
