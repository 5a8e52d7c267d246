with responses as (
    select
        * exclude (responses, standard_errors),
        unnest(range(len(responses)))::integer as horizon_months,
        unnest(responses) as response,
        unnest(standard_errors) as standard_error,
        1.959963984540054 as normal_quantile
    from {{ ref('est_impulse_responses') }}
)

select
    var_id,
    measure_id,
    shock_id,
    response_id,
    horizon_months,
    response,
    standard_error,
    response - normal_quantile * standard_error as lower_bound,
    response + normal_quantile * standard_error as upper_bound,
    first_month,
    last_month,
    observation_count,
    bridged_months,
    is_real_time,
    is_simulated,
    status,
    method,
    trend
from responses
order by var_id, measure_id, shock_id, response_id, horizon_months
