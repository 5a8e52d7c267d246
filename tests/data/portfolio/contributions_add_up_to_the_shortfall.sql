with totals as (
    select
        portfolio_id as asset_id,
        date,
        horizon_days,
        tail_probability,
        sum(shortfall_contribution) as total
    from {{ ref('risk_contributions') }}
    group by all
)

select totals.*
from totals
inner join {{ ref('risk_daily') }} as risk using (asset_id, date, horizon_days, tail_probability)
where risk.is_portfolio and abs(totals.total - risk.expected_shortfall) > 1e-9
