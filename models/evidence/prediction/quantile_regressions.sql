select
    regression_id,
    horizon_months,
    quantile,
    measure_id,
    target_id,
    test_id,
    first_month,
    last_month,
    estimate,
    effect,
    t_statistic,
    p_value,
    pseudo_r_squared,
    skill as out_of_sample_skill,
    skill_p_value as out_of_sample_p_value,
    breach_rate,
    observation_count,
    forecast_count,
    is_real_time,
    is_simulated,
    status
from {{ ref('est_quantile_regressions') }}
order by regression_id, horizon_months, quantile
