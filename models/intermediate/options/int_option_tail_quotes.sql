{{ config(materialized='incremental_by_month', event_time='date') }}

-- The deep quotes that enter the tail indices, each with the slope from the one kept before it.
-- Specs that have the same threshold share them.
with wanted as (
    select distinct
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        threshold
    from {{ recent(ref('int_tail_slices')) }}
    where status = 'ok'
),

slices as (
    select
        listed.*,
        wanted.is_call,
        wanted.threshold
    from {{ recent(ref('int_option_slices')) }} as listed
    inner join wanted using (underlying, date, expiry, settlement)
),

deep_quotes as (
    select
        underlying,
        date,
        expiry,
        settlement,
        is_call,
        slices.threshold,
        quotes.strike,
        ln(quotes.strike / slices.forward) as log_moneyness,
        -- The paper's e^(rτ) O / (τF).
        quotes.forward_value / (slices.trading_days / 252 * slices.forward) as scaled_price
    from {{ recent(ref('est_implied_volatilities')) }} as quotes
    inner join slices using (underlying, date, expiry, settlement, is_call)
    where abs(log_moneyness) >= slices.atm_deviation * slices.threshold
),

kept as (
    select *
    from deep_quotes
    -- Cheaper than the last one kept is cheaper than all before. The margin keeps equal mid prices equal.
    qualify scaled_price < (1 - 1e-9) * coalesce(min(scaled_price) over (
        partition by underlying, date, expiry, settlement, is_call, threshold order by abs(log_moneyness)
        rows between unbounded preceding and 1 preceding
    ), 'infinity')
)

select
    *,
    ln(scaled_price / lag(scaled_price) over outward) / (log_moneyness - lag(log_moneyness) over outward) as slope
from kept
window outward as (partition by underlying, date, expiry, settlement, is_call, threshold order by abs(log_moneyness))
order by date
