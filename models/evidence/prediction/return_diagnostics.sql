select
    regression_id,
    horizon_months,
    measure_id,
    target_id,
    first_month,
    last_month,
    slope as estimate,
    bias as stambaugh_bias,
    persistence,
    innovation_correlation,
    r_squared,
    population as population_r_squared,
    percentiles[1] as r_squared_5th,
    percentiles[2] as r_squared_median,
    percentiles[3] as r_squared_95th,
    observation_count,
    is_real_time,
    is_simulated,
    status
from {{ ref('est_return_diagnostics') }}
order by regression_id, horizon_months
