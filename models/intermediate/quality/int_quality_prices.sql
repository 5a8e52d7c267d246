with moves as (
    select
        *,
        if(
            datediff('month', lag(date) over history, date) <= 1 and least(close, lag(close) over history) > 0,
            close / lag(close) over history - 1, null
        ) as move
    from {{ ref('stg_prices__closes') }}
    where close is not null
    window history as (partition by asset_id order by date)
)

select
    'prices' as suite,
    asset_id as subject,
    date_trunc('month', date)::date as month,
    bool_or(is_simulated) as is_simulated,
    {{ days_present('date') }} as days,
    min(close) as lowest,
    max(abs(move)) as largest_move,
    if(count(move) >= 10, {{ share_of('move = 0') }}, null) as unchanged_share
from moves
group by asset_id, month
