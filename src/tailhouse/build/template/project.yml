# Your Tailhouse project. Tailhouse's own models come from the installed package, through dbt_packages/tailhouse.
#   data/    your input files
#   seeds/   your spec rows, which are added to the built-in ones
#   models/  your own models, which can ref() any of Tailhouse's
name: my_project
profile: tailhouse

model-paths: [models, python_models]

flags:
  send_anonymous_usage_stats: false
  log_level_file: info

on-run-start:
  - "{{ exceptions.raise_compiler_error('Type `tailhouse upgrade` to link Tailhouse here.') if tailhouse is undefined }}"

# Your settings. Tailhouse's docs/settings.md lists them all.
vars:
  # cds_estimation_end: 2013-09-30
