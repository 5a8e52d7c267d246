{{ config(materialized='incremental_by_month', event_time='date') }}

-- The tail that each slice gives alone. Its quotes are kept as lists, for the fits that pool several slices.
with chains as (
    select
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        threshold,
        list({ 'price': scaled_price, 'log_moneyness': log_moneyness } order by strike) as quotes,
        list(abs(1 - slope) order by strike) filter (slope is not null) as steepness
    from {{ recent(ref('int_option_tail_quotes')) }}
    group by all
),

shapes as (
    select
        *,
        len(quotes)::integer as quote_count,
        quote_count - 1 as pair_count,
        {{ tail_shape('steepness') }} as alpha
    from chains
)

select
    *,
    {{ tail_level() }} as phi
from shapes
order by date
