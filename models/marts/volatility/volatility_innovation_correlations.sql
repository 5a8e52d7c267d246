{{ config(materialized='incremental_by_month', event_time='as_of_date') }}

with of_models as (
    select
        asset_id,
        as_of_date,
        model as source,
        date,
        percent_return,
        variance_innovation as innovation,
        1 / sqrt(variance) as weight,
        is_simulated
    from {{ recent(ref('int_variance_innovations'), 'as_of_date') }}
),

-- VIX takes TARCH's weights. A change that spans more days than the index's return is left out.
steps as (
    select
        *,
        lag(date) over (partition by asset_id order by date) as previous_date
    from {{ ref('int_volatility_returns_daily') }}
    where asset_id in ('SPX', 'VIX')
),

of_vix as (
    select
        of_models.* exclude (source, innovation, is_simulated),
        'vix' as source,
        vix.percent_return as innovation,
        of_models.is_simulated or vix.is_simulated as is_simulated
    from of_models
    inner join steps as spx on of_models.asset_id = spx.asset_id and of_models.date = spx.date
    inner join steps as vix on spx.date = vix.date and spx.previous_date = vix.previous_date
    where
        spx.asset_id = 'SPX' and of_models.source = 'tarch'
        and vix.asset_id = 'VIX' and vix.percent_return is not null
),

sources as (
    select * from of_models
    union all by name
    select * from of_vix
),

days as (
    select
        *,
        year(date) // 5 * 5 as first_year
    from sources
)

select
    asset_id,
    as_of_date,
    source,
    coalesce(first_year || '-' || (first_year + 4), 'all') as period,
    min(date) as first_date,
    max(date) as last_date,
    count(*)::integer as observation_count,
    {{ in_date_order('corr', 'percent_return, innovation') }} as correlation,
    {{ in_date_order('corr', 'weight * percent_return, weight * innovation') }} as weighted_correlation,
    bool_or(is_simulated) as is_simulated
from days
group by asset_id, as_of_date, source, rollup (first_year)
order by all
