-- Benjamini and Hochberg's adjustment, with all measures' tests of one target as a family.
with terms as (
    select
        *,
        term = 'measure' and status = 'ok' as is_claim
    from {{ ref('int_regression_terms') }}
    where measure_id is not null
),

scaled as (
    select
        *,
        p_value * count(*) over (partition by target_id, is_claim)
        / count(*) over (partition by target_id, is_claim order by p_value) as scaled_p_value
    from terms
)

select
    regression_id,
    horizon_months,
    term,
    measure_id,
    target_id,
    test_id,
    sample_id,
    model,
    first_month,
    last_month,
    estimate,
    standard_error,
    t_statistic,
    hodrick_t_statistic,
    p_value,
    if(is_claim, min(scaled_p_value) over (partition by target_id, is_claim order by p_value desc), null) as q_value,
    r_squared,
    adjusted_r_squared,
    observation_count,
    hac_lags,
    is_real_time,
    is_simulated,
    status,
    p_value_method,
    ivx_p_value,
    t_statistic_low,
    low_without_month,
    t_statistic_high,
    high_without_month,
    r_squared_gain
from scaled
order by regression_id, horizon_months, term
