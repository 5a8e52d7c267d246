{{ config(materialized='incremental_by_month', event_time='date') }}

-- Medians are taken over a list for each day: grouped medians would hold every pooled quote at once, and cannot spill.
with specs as (
    select * from {{ ref('int_tail_specs') }}
    where tenor_days is null
),

chains as (
    select
        slices.spec_id,
        underlying,
        date,
        flatten(list(fits.quotes)) as quotes,
        flatten(list(fits.steepness)) as steepness
    from {{ recent(ref('int_tail_slices'), months=1) }} as slices
    inner join {{ recent(ref('int_tail_slice_fits'), months=1) }} as fits
        using (underlying, date, expiry, settlement, is_call, threshold)
    semi join specs on slices.spec_id = specs.spec_id
    group by all
),

pools as (
    select
        spec_id,
        underlying,
        date,
        specs.is_call,
        specs.is_main,
        if(quoted.is_index and date >= '2013-01-01', 'daily', 'weekly') as paper_pooling,
        if(specs.pooling = 'paper', paper_pooling, specs.pooling) as chosen_pooling,
        chains.quotes,
        chains.steepness as of_day,
        flatten(list(chains.steepness) over same_week) as of_week,
        flatten(list(chains.steepness) over last_five) as of_last_five,
        sessions.session_number is not null as is_session
    from {{ recent(ref('int_option_days'), months=1) }} as quoted
    inner join specs on specs.underlyings in ('*', quoted.underlying)
    left join chains using (spec_id, underlying, date)
    left join {{ ref('int_trading_days') }} as sessions using (date)
    window
        same_week as (partition by specs.spec_id, quoted.underlying, date_trunc('week', quoted.date)),
        last_five as (
            partition by specs.spec_id, quoted.underlying order by sessions.session_number
            range between 4 preceding and current row
        )
),

-- The main specs are published under every pooling.
shapes as (
    select
        pools.* exclude (of_day, of_week, of_last_five),  -- noqa: RF02
        poolings.pooling,
        case poolings.pooling
            when 'daily' then pools.of_day
            when 'weekly' then pools.of_week
            else pools.of_last_five
        end as pool,
        {{ tail_shape('pool') }} as alpha
    from pools
    inner join (values ('daily'), ('weekly'), ('trailing')) as poolings (pooling)
        on pools.is_main or pools.chosen_pooling = poolings.pooling
)

select
    spec_id,
    underlying,
    date,
    pooling,
    pooling = paper_pooling as is_paper_pooling,
    pooling = chosen_pooling as is_chosen,
    alpha,
    {{ tail_level() }} as phi,
    coalesce(if(is_session, len(pool), 0), 0)::integer as pair_count,
    coalesce(len(quotes), 0)::integer as quote_count
from shapes
