models:
  - name: int_declared_measure_values
    description: The measures that estimates declare in their YAML. One row for each measure and date.
  - name: int_declared_measures
    description: Those measures' descriptions, for the spine. One row for each measure.
  - name: int_published_measure_values
    description: The values of Cboe's own indices, for the spine. One row for each measure, frequency and date.
  - name: int_published_measures
    description: The descriptions of Cboe's own indices, for the spine. One row for each measure.
  - name: int_user_measure_values
    description: The values of users' measures, for the spine. One row for each measure, frequency and date.
  - name: int_user_measures
    description: The descriptions of users' measures, for the spine. One row for each measure.
