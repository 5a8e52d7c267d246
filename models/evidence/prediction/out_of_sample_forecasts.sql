select
    regression_id,
    horizon_months,
    unnest(months) as month,
    measure_id,
    unnest(forecasts) as forecast,
    unnest(historical_means) as historical_mean,
    unnest(outcomes) as outcome,
    is_real_time,
    is_simulated
from {{ ref('est_forecasts') }}
order by regression_id, horizon_months, month
