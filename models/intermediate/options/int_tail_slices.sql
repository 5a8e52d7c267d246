{{ config(event_time='date') }}

-- The slices that each spec uses. Contracts that a Friday holiday moves to the Thursday still count as Friday's.
with expiries as (
    select
        date as expiry,
        if(date = max(date) over (partition by date_trunc('week', date)), 'fri', lower(strftime(date, '%a'))) as weekday
    from {{ ref('int_trading_days') }}
)

select
    specs.spec_id,
    slices.underlying,
    slices.date,
    slices.expiry,
    slices.settlement,
    specs.is_call,
    specs.threshold,
    slices.trading_days,
    slices.status
from {{ ref('int_option_slices') }} as slices
inner join expiries on slices.expiry = expiries.expiry
inner join {{ ref('int_tail_specs') }} as specs
    on
        specs.underlyings in ('*', slices.underlying)
        and slices.trading_days between specs.min_days and specs.max_days
        and contains(specs.weekdays, expiries.weekday)
order by slices.date
