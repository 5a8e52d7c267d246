select
    'long_run_var_' || trim(regexp_replace(lower(asset_id), '[^a-z0-9]+', '_', 'g'), '_') as measure_id,
    'monthly' as frequency,
    month as date,
    value_at_risk as value,
    status,
    asset_id,
    is_simulated
from {{ ref('int_var_forecasts_monthly') }}
where model = 'tarch' and innovations = 'bootstrap' and horizon_days = 252 and tail_probability = 0.01
