{{ config(materialized='cached_view') }}

with kept as (
    select
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        strike,
        true as is_kept
    from {{ ref('int_option_tail_quotes') }}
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
        when slices.trading_days < 6 then 'expiry_too_near'
        when coalesce(slices.trading_days > 31, true) then 'expiry_too_far'
        when slices.status <> 'ok' then slices.status
        when is_call <> (strike > slices.forward) then 'in_the_money'
        when abs(ln(strike / slices.forward)) < slices.atm_deviation * {{ deep_threshold('is_call') }} then 'not_deep'
        when coalesce(quotes.bid, 0) = 0 then 'no_bid'
        when coalesce(quotes.ask, 0) = 0 then 'no_ask'
        when quotes.ask < quotes.bid then 'crossed'
        else 'not_cheaper'
    end as tail_use,
    quotes.path
from {{ ref('int_option_quotes') }} as quotes
inner join {{ ref('option_slices') }} as slices using (underlying, date, expiry, settlement)
left join kept using (underlying, date, expiry, settlement, is_call, strike)
