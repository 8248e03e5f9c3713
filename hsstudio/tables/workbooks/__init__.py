"""Tables in workbooks. Each format has a reader that yields its sheets, and `choosing` takes the table from one."""
