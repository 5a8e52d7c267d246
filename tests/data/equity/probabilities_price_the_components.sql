with exact_specs as (
    select * from {{ ref('hellinger_specs') }}
    where probabilities = 'risk_neutral' and pricing_penalty is null
),

states as (
    select
        estimates.measure_id,
        date_trunc('month', estimates.date)::date as month,
        unnest(estimates.states, max_depth := 2)  -- noqa: AL03
    from {{ ref('int_hellinger_windows') }} as estimates
    semi join exact_specs on estimates.measure_id = exact_specs.measure_id
),

payoffs as (
    select
        states.measure_id,
        states.month,
        generate_subscripts(states.returns, 1) as component,
        unnest(states.returns) * probabilities.probability as weighted_return
    from states
    inner join {{ ref('risk_neutral_probabilities') }} as probabilities using (measure_id, month, date)
)

select
    measure_id,
    month,
    component
from payoffs
group by measure_id, month, component
having abs(sum(weighted_return)) > 1e-9
