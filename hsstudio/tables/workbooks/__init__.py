"""Tables in workbooks. In a child `process`, a library yields the sheets, and `choosing` takes the table from one."""
