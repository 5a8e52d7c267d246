{{ config(event_time='date') }}

-- Each slice with its clocks and its forward: by put-call parity, else the vendor's, else from spot and rate.
with sessions as (
    select * from {{ ref('int_trading_days') }}
),

vendor_values as (
    select * from {{ ref('int_option_values') }}
),

vendor_forwards as (
    select
        vendor_values.underlying,
        vendor_values.date,
        sessions.date as expiry,
        min(vendor_values.value) filter (vendor_values.settlement is distinct from 'PM') as am_forward,
        min(vendor_values.value) filter (vendor_values.settlement is distinct from 'AM') as pm_forward
    from vendor_values
    asof inner join sessions on vendor_values.expiry >= sessions.date
    where vendor_values.quantity = 'forward'
    group by all
),

vendor_days as (
    select
        underlying,
        date,
        min(value) filter (quantity = 'close') as vendor_close,
        median(value) filter (quantity = 'dividend_yield') as dividend_yield,
        bool_or(is_simulated) as is_simulated
    from vendor_values
    group by all
),

closes as (
    select
        asset_id as underlying,
        date,
        close
    from {{ ref('stg_prices__closes') }}
    where close > 0
),

candidates as (
    select
        listings.underlying,
        listings.date,
        listings.expiry,
        listings.settlement,
        listings.calendar_days,
        listings.quote_count,
        listings.is_index,
        listings.is_simulated or rates.is_simulated or coalesce(vendor_days.is_simulated, false) as is_simulated,
        rates.rate,
        rates.rate_source,
        exp(-rates.rate * listings.calendar_days / 365) as discount,
        exp(-coalesce(vendor_days.dividend_yield, 0) * listings.calendar_days / 365) as dividend_discount,
        -- A fund's price file is adjusted for dividends, so it is no spot.
        coalesce(listings.spot, vendor_days.vendor_close, if(listings.is_index, closes.close, null)) as spot_price,
        case
            when parities.is_misscaled then {{ wrong_strike_scale('listings.first_path') }}
            else parities.strike + parities.call_less_put / discount
        end as parity_forward,
        coalesce(
            listings.forward, if(listings.settlement = 'AM', vendor_forwards.am_forward, vendor_forwards.pm_forward)
        ) as vendor_forward,
        at_expiry.session_number - today.session_number as session_count,
        today.date is not null as is_session
    from {{ ref('int_option_listings') }} as listings
    inner join {{ ref('int_option_rates') }} as rates using (date, calendar_days)
    left join {{ ref('int_option_parities') }} as parities using (underlying, date, expiry, settlement)
    left join vendor_forwards using (underlying, date, expiry)
    left join vendor_days using (underlying, date)
    left join closes using (underlying, date)
    left join sessions as today using (date)
    left join sessions as at_expiry on listings.expiry = at_expiry.date
)

select
    underlying,
    date,
    expiry,
    settlement,
    session_count::integer as trading_days,
    calendar_days,
    quote_count,
    is_index,
    is_simulated,
    rate,
    rate_source,
    discount,
    spot_price,
    coalesce(if(parity_forward > 0, parity_forward, null), vendor_forward, spot_price * dividend_discount / discount)
        as forward,
    case
        when parity_forward > 0 then 'parity'
        when vendor_forward is not null then 'vendor'
        when spot_price is not null then 'spot'
    end as forward_source,
    case
        when not is_session then 'market_closed'
        when calendar_days <= 0 then 'expired'
        when forward_source is null then 'no_forward'
        else 'ok'
    end as status
from candidates
