-- The days on which a series shows that it is not daily closes in one unit. Sound prices give no rows. A day is judged
-- by the closes up to it, so later prices never change its verdict.
with steps as materialized (
    select
        asset_id,
        date,
        close,
        path,
        row_number() over days - 1 as step_count,
        lag(close) over days as previous_close,
        {%- for steps in [1, 2, 3, 4, 8, 12, 16] %}
            date - lag(date, {{ steps }}) over days as days_{{ steps }},
        {%- endfor %}
        lag(close, 3) over days as earlier_close
    from {{ ref('int_asset_closes') }}
    window days as (partition by asset_id order by date)
),

-- Returns cross zero, and gross returns cross one, about every other day. A pegged price moves far less.
crossings as (
    select
        *,
        close * previous_close < 0 as is_of_zero
    from steps
    where is_of_zero or ((close - 1) * (previous_close - 1) < 0 and abs(close - previous_close) > 0.002)
    qualify
        row_number() over (partition by asset_id, is_of_zero order by date)
        >= greatest(if(is_of_zero, 3, 20), step_count / 4)
),

-- Pence for pounds, a new currency, or a split of ten for one.
unit_breaks as (
    select
        *,
        greatest(close / previous_close, previous_close / close) as factor
    from steps
    where close > 0 and previous_close > 0 and (factor >= 50 or factor between 9 and 11)
),

-- Several long steps must follow each other, so that one closure of the market does not count.
sparse as (
    select * from steps
    where
        (days_1 >= 6 and days_2 - days_1 >= 6 and days_3 - days_2 >= 6)
        or (days_4 >= 9 and days_8 - days_4 >= 9 and days_12 - days_8 >= 9 and days_16 - days_12 >= 9)
),

rare_changes as (
    select
        *,
        date - lag(date) over (partition by asset_id order by date) as days_apart
    from steps
    where close <> previous_close and previous_close = earlier_close
),

-- Weekly or monthly closes may have been copied onto every day.
filled_in as (
    select * from rare_changes
    qualify
        count(*) filter (days_apart between 6 and 8 or days_apart between 26 and 35)
            over (partition by asset_id order by date rows 7 preceding)
        = 8
),

faults as (
    {%- for source, fault in [
        ('crossings', 'looks_like_returns'), ('unit_breaks', 'unit_break'),
        ('sparse', 'not_daily'), ('filled_in', 'not_daily')
    ] %}
        select
            asset_id,
            date,
            path,
            '{{ fault }}' as fault
        from {{ source }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

-- The faults' names sort in the order in which they rule.
days as (
    select
        asset_id,
        date,
        min(fault) as day_fault,
        any_value(path) as path
    from faults
    group by asset_id, date
)

-- A series of returns also seems to change its unit, but it stays a series of returns.
select
    asset_id,
    date,
    if(
        bool_or(day_fault = 'looks_like_returns') over (partition by asset_id order by date),
        'looks_like_returns', day_fault
    ) as fault,
    path
from days
order by asset_id, date
