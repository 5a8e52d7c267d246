{{ config(materialized='cached_view', event_time='date') }}

with main_specs as (
    select * from {{ ref('int_tail_specs') }}
    where is_main
),

members as (
    select
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        threshold
    from {{ ref('int_tail_slices') }}
    where spec_id in (select specs.spec_id from main_specs as specs)
),

kept as (
    select
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        deep_quotes.strike,
        true as is_kept
    from {{ ref('int_option_tail_quotes') }} as deep_quotes
    semi join members using (underlying, date, expiry, settlement, is_call, threshold)
)

select
    underlying,
    date,
    expiry,
    settlement,
    if(is_call, 'call', 'put') as option_type,
    strike,
    quotes.listing,
    quotes.bid,
    quotes.ask,
    quotes.mid,
    ln(strike / slices.forward) / slices.atm_deviation as adjusted_moneyness,
    case
        when not quotes.is_standard then 'nonstandard_contract'
        when quotes.listing > 1 then 'second_listing'
        when kept.is_kept then 'kept'
        when slices.status = 'market_closed' then slices.status
        when slices.trading_days < main_specs.min_days then 'expiry_too_near'
        when coalesce(slices.trading_days > main_specs.max_days, true) then 'expiry_too_far'
        when members.threshold is null then 'other_weekday'
        when slices.status <> 'ok' then slices.status
        when is_call <> (strike > slices.forward) then 'in_the_money'
        when abs(ln(strike / slices.forward)) < slices.atm_deviation * members.threshold then 'not_deep'
        when coalesce(quotes.bid, 0) = 0 then 'no_bid'
        when coalesce(quotes.ask, 0) = 0 then 'no_ask'
        when quotes.ask < quotes.bid then 'crossed'
        else 'not_cheaper'
    end as tail_use,
    quotes.path
from {{ ref('int_option_quotes') }} as quotes
inner join {{ ref('option_slices') }} as slices using (underlying, date, expiry, settlement)
left join main_specs using (is_call)
left join members using (underlying, date, expiry, settlement, is_call)
left join kept using (underlying, date, expiry, settlement, is_call, strike)
