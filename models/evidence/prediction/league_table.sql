select
    test_id,
    horizon_months,
    min_months,
    measure_id,
    target_id,
    if(
        status = 'ok',
        rank() over (partition by test_id, horizon_months, min_months order by r_squared desc nulls last),
        null
    )::integer as rank,
    first_month,
    last_month,
    effect,
    t_statistic,
    r_squared,
    r_squared_gain,
    out_of_sample_r_squared,
    observation_count,
    is_headline,
    is_real_time,
    is_simulated,
    status,
    p_value,
    p_value_method
from {{ ref('est_leagues') }}
order by test_id, horizon_months, min_months, rank, measure_id
