select
    shares.portfolio_id,
    shares.asset_id,
    shares.date,
    shares.horizon_days,
    shares.tail_probability,
    shares.weight,
    shares.shortfall_share * risk.expected_shortfall as shortfall_contribution,
    if(risk.status = 'ok', shares.shortfall_share, null) as shortfall_share,
    risk.is_simulated,
    case
        when shares.holding_status <> 'ok' then shares.holding_status
        when risk.status in ('unknown_ticker', 'stale_prices', 'no_price_for_shares')
            then 'another_holding_lacks_prices'
        when risk.status = 'ok' and shares.shortfall_share is null then 'constant'
        else risk.status
    end as status
from {{ ref('est_shortfall_shares') }} as shares
inner join {{ ref('est_portfolio_risk') }} as risk
    on
        shares.portfolio_id = risk.asset_id
        and shares.date = risk.date
        and shares.horizon_days = risk.horizon_days
        and shares.tail_probability = risk.tail_probability
order by shares.portfolio_id, shares.horizon_days, shares.tail_probability, shares.asset_id
