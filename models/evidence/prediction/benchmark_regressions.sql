select
    regression_id,
    horizon_months,
    term,
    target_id,
    sample_id,
    model,
    first_month,
    last_month,
    estimate,
    standard_error,
    t_statistic,
    hodrick_t_statistic,
    p_value,
    r_squared,
    adjusted_r_squared,
    observation_count,
    hac_lags,
    is_simulated,
    status
from {{ ref('int_regression_terms') }}
where measure_id is null
order by regression_id, horizon_months, term
