{{ config(materialized='cached_view', event_time='as_of_date') }}

-- Eqs. 30 and 31, in percent, for the models whose variance is a first-order process.
with coefficients as (
    select
        asset_id,
        model,
        as_of_date,
        any_value(estimate) filter (where parameter = 'omega') as omega,
        any_value(estimate) filter (where parameter = 'persistence') as persistence,
        any_value(estimate) filter (where parameter = 'risk_aversion') as risk_aversion,
        {{ setting('volatility_discount_factor') }} as discount_factor
    from {{ ref('int_volatility_parameters') }}
    where model not in ('egarch', 'aparch', 'iid')
    group by asset_id, model, as_of_date
)

select
    coefficients.*,
    days.date,
    days.is_simulated,
    {{ feedback_coefficient('coefficients.risk_aversion', 'coefficients.persistence', 'coefficients.discount_factor') }}
        as feedback,
    100 * days.log_return as percent_return,
    pow(100 * days.volatility, 2) as variance,
    100 * days.volatility * days.standardized_residual as return_innovation,
    pow(100 * days.next_volatility, 2) - coefficients.omega - coefficients.persistence * variance as variance_innovation
from {{ ref('int_conditional_volatility_daily') }} as days
inner join coefficients using (asset_id, model, as_of_date)
