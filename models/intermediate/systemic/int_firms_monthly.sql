-- What was known of each firm at each month's end.
with firm_values as (
    select * from {{ ref('stg_firms__values') }}
),

-- Vendors write zero for a firm that has failed or left.
market_values as (
    select
        asset_id,
        date_trunc('month', date)::date as month,
        arg_max(value, date) as market_cap,
        bool_or(is_simulated) as is_simulated
    from firm_values
    where item = 'market_cap'
    group by all
    having arg_max(value, date) > 0
),

-- A later filing may restate one item of a period and leave the others as they were.
items as (
    select
        asset_id,
        market_values.month,
        firm_values.date,
        firm_values.item,
        arg_max(firm_values.value, firm_values.known_on) as value,
        bool_or(firm_values.is_simulated) as is_simulated
    from market_values
    inner join firm_values using (asset_id)
    where
        firm_values.item <> 'market_cap'
        and firm_values.known_on <= last_day(market_values.month)
        and firm_values.date >= market_values.month - interval 18 month
    group by all
),

periods as (
    select
        asset_id,
        month,
        date as balance_sheet_date,
        coalesce(
            max(value) filter (item = 'liabilities'),
            max(value) filter (item = 'total_assets' and value > 0) - max(value) filter (item = 'book_equity')
        ) as liabilities,
        bool_or(is_simulated) as is_simulated
    from items
    group by all
),

balance_sheets as (
    select * from periods
    where liabilities > 0
    qualify row_number() over (partition by asset_id, month order by balance_sheet_date desc) = 1
)

select
    asset_id,
    month,
    market_values.market_cap,
    balance_sheets.liabilities,
    balance_sheets.balance_sheet_date,
    market_values.is_simulated or coalesce(balance_sheets.is_simulated, false) as is_simulated
from market_values
left join balance_sheets using (asset_id, month)
