with histories as (
    select
        asset_id,
        min(date) as first_date,
        max(date) as last_date
    from {{ ref('int_asset_days') }}
    where asset_id <> 'CASH'
    group by asset_id
)

select
    holdings.portfolio_id,
    holdings.date,
    holdings.asset_id,
    holdings.unit,
    holdings.amount,
    histories.first_date,
    histories.last_date,
    holdings.path,
    holdings.is_simulated,
    if(holdings.is_known, 'ok', 'unknown_ticker') as status
from {{ ref('int_holdings') }} as holdings
left join histories on holdings.asset_id = histories.asset_id
order by holdings.portfolio_id, holdings.date, holdings.asset_id
