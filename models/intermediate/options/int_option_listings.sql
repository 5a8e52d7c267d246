{{ config(materialized='incremental_by_month', event_time='date') }}

-- What the files say of each slice: one expiry and one settlement of an underlying on a day.
select
    underlying,
    date,
    expiry,
    settlement,
    -- From the close to the settlement, which for an AM contract is six and a half hours before that day's close.
    expiry - date - if(settlement = 'AM', 6.5 / 24, 0)::double as calendar_days,
    min(path) as first_path,
    min(spot) as spot,
    min(forward) filter (is_standard) as forward,
    bool_or(is_index) as is_index,
    bool_or({{ is_simulated('path') }}) as is_simulated,
    case
        when
            sum(if(is_call, 0, bid - strike)) filter (is_standard) > 0
            or (count(*) > 20 and min(strike) > 50 * min(spot))
            then {{ wrong_strike_scale('min(path)') }}
        else count(*)::integer
    end as quote_count
from {{ recent(ref('int_option_quotes')) }}
group by underlying, date, expiry, settlement
