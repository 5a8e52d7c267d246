{{ config(event_time='date') }}

with closes as (
    select
        *,
        {{ quotes_currency_per_dollar('asset_id') }} as is_inverted
    from {{ ref('int_asset_closes') }}
    where date >= {{ setting('volatility_first_date') }}
),

faults as (
    select * from {{ ref('int_price_faults') }}
    where date > {{ setting('volatility_first_date') }}
),

-- A fault is in every sample that ends on or after its day.
first_faults as (
    select
        asset_id,
        min(date) filter (fault = 'looks_like_returns') as returns_date,
        min(date) filter (fault = 'not_daily') as sparse_date,
        min(date) filter (fault = 'unit_break') as break_date
    from faults
    group by asset_id
),

steps as (
    select
        asset_id,
        date,
        closes.is_inverted,
        closes.is_simulated,
        if(closes.close > 0, if(closes.is_inverted, 1 / closes.close, closes.close), null) as price,
        -- No return over several days is known across a change of unit either.
        date - lag(date) over (partition by asset_id order by date) > {{ setting('volatility_max_gap_days') }}
        or faults.fault = 'unit_break' as is_gap,
        case
            when date >= first_faults.returns_date then 'looks_like_returns'
            when date >= first_faults.sparse_date then 'not_daily'
            when date >= first_faults.break_date then 'unit_break'
        end as sample_fault
    from closes
    left join faults using (asset_id, date)
    left join first_faults using (asset_id)
)

select
    asset_id,
    date,
    price,
    is_inverted,
    (row_number() over days - 1)::integer as day_number,
    100 * ln(price / lag(price) over days) as percent_return,
    -- With a filter clause, a running count takes six times as long.
    count(if(price is null, 1, null)) over days as non_positive_count,
    count(if(is_gap, 1, null)) over days as gap_count,
    bool_or(is_simulated) over days as is_simulated,
    sample_fault as fault
from steps
window days as (partition by asset_id order by date)
order by asset_id, date
