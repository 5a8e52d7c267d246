select
    underlying,
    date,
    densities.value_at_risk,
    densities.excess_shortfall,
    densities.value_at_risk + densities.excess_shortfall as expected_shortfall,
    densities.bandwidth,
    densities.lowest_fitted_return,
    densities.highest_fitted_return,
    coalesce(densities.status, nullif(quoted.horizon_status, 'ok'), 'too_few_strikes') as status
from {{ ref('int_option_days') }} as quoted
left join {{ ref('est_state_price_densities') }} as densities using (underlying, date)
order by date, underlying
