{{ config(event_time='as_of_date') }}

-- The specs, spelt out: one row for each analysis, asset, model, date, kind of innovations and tail probability.
{% set models = 'garch tarch egarch aparch ngarch asqgarch sqngarch asqgarch_m iid' %}

with returns as (
    select * from {{ ref('int_volatility_returns_daily') }}
),

-- An asset without a usable price still gets its rows, and a status.
assets as (
    select
        asset_id,
        min(returns.date) as first_date,
        min(returns.date) filter (where returns.day_number = 1000) as thousandth_date,
        coalesce(max(returns.date), max(prices.date)) as last_date
    from {{ ref('stg_prices__closes') }} as prices
    full join returns using (asset_id, date)
    group by asset_id
),

specs as (
    select
        * exclude (asset_id, as_of),
        {{ asset_id('asset_id') }} as wanted_asset,
        unnest(regexp_split_to_array(as_of, ' +')) as as_of,
        flatten(list_transform(
            regexp_split_to_array(horizon_days, ' +'),
            lambda span: generate_series(split_part(span, '..', 1)::integer, split_part(span, '..', -1)::integer)
        )) as horizons
    from {{ ref('volatility_specs') }}
),

dated as (
    select
        specs.*,
        assets.asset_id,
        try_cast(specs.as_of as date) as named_date,
        case
            when specs.as_of = 'month_ends' then month_ends.last_session
            -- Critical values serve every date, so prices that do not cover theirs give them at the latest.
            when
                specs.analysis = 'critical_values'
                and (named_date between assets.thousandth_date and assets.last_date) is not true
                then assets.last_date
            else coalesce(named_date, assets.last_date)
        end as as_of_date
    from specs
    inner join assets on specs.wanted_asset in (assets.asset_id, '*')
    left join {{ ref('int_month_ends') }} as month_ends
        on specs.as_of = 'month_ends' and month_ends.last_session between assets.first_date and assets.last_date
),

spelt_out as (
    select
        dated.analysis,
        dated.asset_id,
        listed.model,
        dated.as_of_date,
        kinds.innovations,
        tails.level::double as tail_probability,
        max(dated.mean) as mean,
        list_sort(list_distinct(flatten(list(dated.horizons))))::integer[] as horizon_days,
        list_sort(list(distinct dated.as_of)) as as_of_labels
    from dated
    cross join unnest(regexp_split_to_array(replace(dated.models, 'all', '{{ models }}'), ' +')) as listed (model)
    cross join unnest(coalesce(regexp_split_to_array(dated.innovations, ' +'), [null])) as kinds (innovations)
    cross join unnest(coalesce(regexp_split_to_array(dated.tail_probabilities, ' +'), [null])) as tails (level)
    where dated.as_of_date is not null
    group by all
)

select
    * exclude (mean),
    -- One stored fit serves every analysis of its asset, model and date. Zero sorts after constant.
    max(mean) over (partition by asset_id, model, as_of_date, analysis = 'real_time') as mean
from spelt_out
order by all
