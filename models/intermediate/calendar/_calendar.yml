models:
  - name: int_month_ends
    description: The first and last session of each month. One row for each month.
