-- Monthly simple returns of each list of assets in bound_specs that the inputs supply in full, with bills beside them.
with wanted as (
    select distinct
        assets,
        unnest(string_split_regex(lower(assets) || ' bills', ' +')) as name
    from {{ ref('bound_specs') }}
),

series as (
    select * from {{ ref('int_series_monthly') }}
),

returns as (
    select
        if(indicator_id = 'market_return', 'market', 'bills') as name,
        name as asset,
        month,
        value,
        is_simulated
    from {{ ref('indicators_monthly') }}
    where indicator_id in ('market_return', 'risk_free_return')

    union all

    select
        closes.series as name,
        'prices ' || closes.series as asset,
        closes.month,
        closes.value / previous.value - 1 as value,
        closes.is_simulated
    from series as closes
    inner join series as previous
        on
            closes.dataset = previous.dataset and closes.series = previous.series
            and closes.month = previous.month + interval 1 month
    where closes.dataset = 'prices'

    union all

    select
        dataset as name,
        dataset || ' ' || series as asset,
        month,
        value,
        is_simulated
    from series
    where dataset like '%portfolios%'
)

select
    wanted.assets,
    returns.asset,
    returns.month,
    returns.value,
    returns.is_simulated
from wanted
left join returns on wanted.name = returns.name
qualify bool_and(returns.asset is not null) over (partition by wanted.assets)
