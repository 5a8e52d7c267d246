with asset_months as (
    select * from {{ ref('int_risk_months') }}
    where total_return is not null
),

-- One market serves throughout: the asset that the settings name, or without it French's.
market as (
    select * from (
        select
            asset_id as market_id,
            month,
            total_return as market_return,
            is_simulated,
            1 as preference
        from asset_months
        where asset_id = {{ setting('systemic_market') }}
        union all
        select
            indicator_id as market_id,
            month,
            value as market_return,
            is_simulated,
            2 as preference
        from {{ ref('indicators_monthly') }}
        where indicator_id = 'market_return'
    )
    qualify preference = min(preference) over ()
),

headline as (
    select
        monthly.measure_id,
        monthly.month,
        monthly.value,
        monthly.value - first(monthly.value) over previous_month as change,
        measures.is_simulated
    from {{ ref('measures_monthly') }} as monthly
    inner join {{ ref('measures') }} as measures on monthly.measure_id = measures.measure_id
    where measures.is_headline and monthly.value is not null
    window previous_month as (
        partition by monthly.measure_id order by monthly.month
        range between interval 1 month preceding and interval 1 month preceding
    )
)

select
    asset_months.asset_id,
    headline.measure_id,
    asset_months.month,
    asset_months.total_return,
    market.market_id,
    market.market_return,
    headline.change,
    headline.value >= quantile_cont(headline.value, 0.9) over pair
    and headline.value > min(headline.value) over pair as is_worst,
    asset_months.is_simulated or coalesce(market.is_simulated, false) as is_simulated
from asset_months
inner join headline on asset_months.month = headline.month
left join market on asset_months.month = market.month
window pair as (partition by asset_months.asset_id, headline.measure_id)
