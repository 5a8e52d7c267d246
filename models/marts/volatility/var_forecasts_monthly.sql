select * from {{ ref('int_var_forecasts_monthly') }}
