"""The figures behind `huffzip stats`, as plain data. `survey.survey` makes a `report.Report`."""
