{{ config(materialized='cached_view', event_time='date') }}

-- Every vendor's quotes in one vocabulary, duplicates and all.
with securities as (
    select * from {{ ref('int_option_securities') }}
),

sessions as (
    select
        date as last_session,
        lead(date) over (order by date) - date as days_to_next
    from {{ ref('int_trading_days') }}
),

closed_days as (
    select
        last_session,
        last_session + unnest(range(1, days_to_next))::integer as expiry
    from sessions
),

third_fridays as (
    select last_session as expiry
    from sessions
    where
        (isodow(last_session) = 5 and day(last_session) between 15 and 21)
        or (isodow(last_session) = 4 and day(last_session) between 14 and 20 and days_to_next > 1)
),

rooted as (
    select * from {{ ref('stg_options__quotes') }}
),

named as (
    select
        rooted.* exclude (expiry),
        securities.is_index,
        coalesce(closed_days.last_session, rooted.expiry) as expiry,
        coalesce(
            securities.underlying,
            -- A long symbol names a contract, and is no ticker.
            {{ option_underlying("coalesce(ticker, rtrim(root, '123456789'), if(len(symbol) <= 10, symbol, null))") }},
            error(rooted.path || ' has a quote without an underlying. Give each row a ticker or an OSI symbol.')
        ) as underlying
    from rooted
    left join securities on rooted.secid = securities.secid
    left join closed_days on rooted.expiry = closed_days.expiry
)

select
    path,
    underlying,
    date,
    expiry,
    case
        when am_settlement is not null then if(am_settlement = 1, 'AM', 'PM')
        when underlying = 'VIX' then 'AM'
        -- Until 2010 one chain spanned several roots, such as SXB and SPZ, which say nothing of its settlement.
        when starts_with(root, underlying) then if({{ settles_at_open('root') }}, 'AM', 'PM')
        -- With neither a flag nor such a root, an index's standard expiry is taken for its standard contract.
        when {{ settles_at_open('underlying') }} and expiry in (select standard.expiry from third_fridays as standard)
            then 'AM'
        else 'PM'
    end as settlement,
    am_settlement is null and root is null and symbol is null as is_settlement_assumed,
    is_call,
    strike,
    bid,
    ask,
    spot,
    forward,
    optionid,
    symbol,
    root,
    -- A root that ends in a digit marks an adjusted contract. These three are Cboe's binary and range options.
    coalesce(ss_flag in ('0', '0.0'), right(root, 1) > '9' and root not in ('BSZ', 'BVZ', 'SRO'), true) as is_standard,
    coalesce(
        {{ settles_at_open('underlying') }} or underlying in ('XSP', 'OEX', 'XEO', 'MRUT', 'XND')
        or is_index or index_flag = 1 or exercise_style = 'E' or starts_with(ticker, '^'),
        false
    ) as is_index,
    quoted_at,
    coalesce(quoted_at::varchar || ' ' || path, '') as snapshot_id
from named
