with asset_months as (
    select * from {{ ref('int_risk_months') }}
    where last_day(month) >= {{ setting('volatility_first_date') }}
),

market_months as (
    select
        month,
        is_simulated
    from asset_months
    where asset_id = {{ setting('systemic_market') }} and not is_monthly
),

-- A firm without prices keeps its rows, so that it is not left out of the total unseen.
firms as (
    select * from {{ ref('int_firms_monthly') }}
    where month <= (select coalesce(max(market_months.month), 'infinity') from market_months)
),

joined as (
    select
        asset_id,
        month,
        shortfalls.* exclude (asset_id, month, status),  -- noqa: RF02
        firms.* exclude (asset_id, month, is_simulated),  -- noqa: RF02
        case
            when market_months.month is null then 'no_market_prices'
            when asset_months.asset_id is null then 'no_prices'
            when asset_months.is_monthly then 'monthly_data'
            else coalesce(shortfalls.status, nullif(asset_months.last_status, 'ok'), 'no_price_at_month_end')
        end as status,
        coalesce(asset_months.is_simulated or firms.is_simulated or market_months.is_simulated, false) as is_simulated
    from asset_months
    full join firms using (asset_id, month)
    left join {{ ref('est_marginal_shortfalls') }} as shortfalls using (asset_id, month)
    left join market_months using (month)
),

judged as (
    select
        *,
        case
            when status <> 'ok' then status
            when market_cap is null then 'no_market_cap'
            when liabilities is null then 'no_balance_sheet'
            -- As when one is in dollars and the other in millions.
            when liabilities / market_cap not between 1e-4 and 5e4 then 'units_differ'
            else 'ok'
        end as srisk_status,
        {{ setting('systemic_capital_ratio') }} as ratio,
        if(srisk_status = 'ok', ratio * liabilities - (1 - ratio) * market_cap * (1 - lrmes), null) as srisk
    from joined
)

select
    asset_id,
    month,
    mes,
    lrmes,
    srisk,
    status,
    srisk_status,
    if(srisk > 0, srisk / sum(srisk order by asset_id) filter (srisk > 0) over (partition by month), 0 * abs(srisk))
        as srisk_share,
    lrmes_standard_error,
    volatility,
    correlation,
    beta,
    market_cap,
    liabilities,
    balance_sheet_date,
    is_simulated
from judged
order by asset_id, month
