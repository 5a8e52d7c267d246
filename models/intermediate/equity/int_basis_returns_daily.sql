{{ config(event_time='date') }}

-- The assets that some Hellinger spec asks for, with the day's risk-free return. A basis is a file's name: the
-- value-weighted portfolios of a file in french/, or the daily returns of a file in returns/.
with specs as (
    select * from {{ ref('hellinger_specs') }}
),

portfolios as (
    select
        dataset as basis,
        date,
        series as asset,
        total_return,
        is_simulated
    from {{ ref('stg_french__returns') }}
    where frequency = 'daily' and weighting = 'value' and dataset in (select specs.basis from specs)
),

members as (
    select
        dataset as basis,
        asset_id,
        date,
        min(path) as path
    from {{ ref('stg_returns__returns') }}
    where dataset in (select specs.basis from specs)
    group by all
),

own_assets as (
    select
        if(
            members.basis in ('stocks', 'financial_stocks', 'real_stocks')
            or members.basis in (select portfolios.basis from portfolios),
            error(concat(
                members.path, ' has the name of the basis ', members.basis,
                ', which comes from french/ or stocks/. Rename the file.'
            )),
            members.basis
        ) as basis,
        returns.date,
        returns.asset_id as asset,
        returns.total_return,
        returns.is_simulated
    from members
    inner join {{ ref('int_asset_returns') }} as returns
        on members.asset_id = returns.asset_id and members.date = returns.date and returns.frequency = 'daily'
    -- A row without any return is a holiday.
    qualify count(returns.total_return) over (partition by members.basis, returns.date) > 0
),

assets as (
    select * from portfolios
    union all by name
    select * from own_assets
),

risk_free as (
    select * from {{ ref('stg_french__factors') }}
    where frequency = 'daily' and factor = 'risk_free'
)

select
    assets.basis,
    assets.date,
    assets.asset,
    assets.total_return,
    risk_free.factor_return as risk_free,
    assets.is_simulated or coalesce(risk_free.is_simulated, false) as is_simulated
from assets
left join risk_free on assets.date = risk_free.date
