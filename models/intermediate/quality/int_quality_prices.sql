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
),

prices as (
    select
        'prices' as suite,
        asset_id as subject,
        date_trunc('month', date)::date as month,
        min(moves.path) as path,
        bool_or(moves.is_simulated) as is_simulated,
        {{ days_present('date') }} as days,
        min(moves.close) as lowest,
        max(abs(moves.move)) as largest_move,
        if(count(moves.move) >= 10, {{ share_of('moves.move = 0') }}, null) as unchanged_share,
        count(*) filter (faults.fault = 'looks_like_returns') as days_like_returns,
        count(*) filter (faults.fault = 'not_daily') as sparse_closes,
        count(*) filter (faults.fault = 'unit_break') as unit_breaks
    from moves
    left join {{ ref('int_price_faults') }} as faults using (asset_id, date)
    group by asset_id, month
),

files as (
    select
        asset_id,
        date_trunc('month', date)::date as month,
        min(path) as path
    from {{ ref('stg_returns__returns') }}
    group by all
),

returns as (
    select
        'returns' as suite,
        given.asset_id || ' ' || given.frequency as subject,
        files.month,
        min(files.path) as path,
        bool_or(given.is_simulated) as is_simulated,
        {{ days_present('given.date') }} as days,
        max(abs(given.total_return)) as largest_move
    from {{ ref('int_asset_returns') }} as given
    inner join files on given.asset_id = files.asset_id and date_trunc('month', given.date) = files.month
    where given.status = 'ok'
    group by subject, files.month
)

select * from prices  -- noqa: AM07
union all by name
select * from returns
