"""The figures behind the reports, as plain data. For `stats`, `survey.survey` makes a `Report`."""
