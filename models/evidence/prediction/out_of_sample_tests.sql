select
    regression_id,
    horizon_months,
    measure_id,
    target_id,
    first_month,
    last_month,
    r_squared,
    clark_west as clark_west_statistic,
    p_value,
    observation_count,
    is_real_time,
    is_simulated,
    status,
    p_value_method,
    benchmark,
    r_squared_low,
    low_without_month,
    r_squared_high,
    high_without_month
from {{ ref('est_forecasts') }}
order by regression_id, horizon_months
