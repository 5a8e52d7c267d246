{{ config(materialized='cached_view', event_time='date') }}

select
    * exclude (root, option_type, strike_scale, spot_ask, rejection, rejected_text)
    replace (
        if(
            strike > 0,
            strike / coalesce(strike_scale, 1),
            error(path || ' has the strike ' || strike || '. Correct that row, or remove it.')
        ) as strike,
        if(bid >= 0, bid, null) as bid,
        if(ask >= 0, ask, null) as ask,
        if(spot > 0, if(spot_ask > 0, (spot + spot_ask) / 2, spot), null) as spot,
        if(forward > 0, forward, null) as forward,
        -- A time is New York's, unless it states its offset. One that comes without an ISO date is of the quote's day.
        case
            when quoted_at is null then null
            when strlen(quoted_at) = 16 and quoted_at[5] = '-' then try_cast(quoted_at as timestamp)
            when regexp_matches(quoted_at, '^\d{4}-.*:\d\d(\.\d+)? ?(Z|UTC|[-+]\d\d(:?\d\d)?)$')
                then timezone('America/New_York', try_cast(quoted_at as timestamptz))
            else coalesce(
                try_cast(quoted_at as timestamp),
                date + try_strptime(
                    regexp_extract(upper(quoted_at), '\d\d?:\d\d(:\d\d)?( [AP]M)?'),
                    ['%H:%M', '%H:%M:%S', '%I:%M %p', '%I:%M:%S %p']
                )::time
            )
        end as quoted_at
    ),
    case
        when option_type in ('C', 'P') then option_type = 'C'
        when lower(option_type) in ('c', 'call', 'calls') then true
        when lower(option_type) in ('p', 'put', 'puts') then false
        else error(path || ' has the option type ' || option_type || '. Write C, P, call or put.')
    end as is_call,
    -- Reading symbols is slow, and OptionMetrics' own columns say all that a root would.
    case
        when secid is null or am_settlement is null or ss_flag is null
            then coalesce(
                upper(root),
                {{ option_root('symbol') }},
                -- Some files give a root such as SPXW for the underlying.
                nullif(regexp_extract(upper(coalesce(ticker, symbol)), '^.?((?:SPX|NDX|RUT)(?:W|Q|PM?))$', 1), '')
            )
    end as root
from {{ ref('raw_option_quotes') }}
where rejection is null
