-- A single asset is a book with one holding. A holding without data counts as missing, never as a return of zero.
with crashes as (
    select * from {{ ref('crash_specs') }}
),

asset_days as (
    select * from {{ ref('int_asset_days') }}
),

spans as (
    select
        asset_id,
        min(date) as first_date,
        max(date) as last_date,
        bool_or(is_simulated) as is_simulated
    from asset_days
    group by asset_id
),

crash_returns as (
    select
        asset_days.asset_id,
        crashes.crash_id,
        exp(sum(asset_days.log_return order by asset_days.date)) - 1 as total_return
    from asset_days
    inner join crashes on asset_days.date > crashes.start_date and asset_days.date <= crashes.end_date
    inner join spans on asset_days.asset_id = spans.asset_id
    where
        asset_days.frequency = 'daily'
        and spans.first_date <= crashes.start_date and spans.last_date >= crashes.end_date
    group by asset_days.asset_id, crashes.crash_id, crashes.end_date
    having
        count(asset_days.log_return) = count(*)
        and bool_and(asset_days.status = 'ok')
        and max(asset_days.date) > crashes.end_date - 5
),

positions as (
    select
        portfolio_id as book_id,
        asset_id as held_id,
        weight,
        date as holdings_date,
        true as is_portfolio,
        is_simulated
    from {{ ref('int_latest_weights') }}
    union all by name
    select
        asset_id as book_id,
        asset_id as held_id,
        1::double as weight,
        false as is_portfolio,
        is_simulated
    from spans
),

outcomes as (
    select
        positions.*,
        crashes.*,
        crash_returns.total_return,
        positions.is_portfolio and positions.held_id = 'CASH' as is_cash
    from positions
    cross join crashes
    left join crash_returns on positions.held_id = crash_returns.asset_id and crashes.crash_id = crash_returns.crash_id
),

books as (
    select
        book_id,
        crash_id,
        name,
        start_date,
        end_date,
        holdings_date,
        is_portfolio,
        -sum(weight * total_return order by held_id) filter (not is_cash) as covered_loss,
        coalesce(sum(abs(weight) order by held_id) filter (not is_cash and total_return is not null), 0) as covered,
        coalesce(sum(abs(weight) order by held_id) filter (not is_cash), 0) as gross,
        string_agg(held_id, ', ' order by held_id) filter (not is_cash and total_return is null) as missing_assets,
        count(weight) = count(*) as has_weights,
        bool_or(is_simulated) as is_simulated
    from outcomes
    group by book_id, crash_id, name, start_date, end_date, holdings_date, is_portfolio
)

select
    books.book_id as asset_id,
    books.crash_id,
    if(books.has_weights, if(books.gross = 0, 0, books.covered_loss), null) as loss,
    if(books.has_weights, if(books.gross = 0, 1, books.covered / books.gross), null) as covered_share,
    books.missing_assets,
    -market.total_return as market_loss,
    books.name,
    books.start_date,
    books.end_date,
    books.holdings_date,
    books.is_portfolio,
    books.is_simulated,
    case
        when not books.has_weights then 'no_weights'
        when covered_share = 0 then 'no_data'
        when covered_share < 1 then 'partly_covered'
        else 'ok'
    end as status
from books
left join crash_returns as market
    on books.crash_id = market.crash_id and market.asset_id = {{ setting('systemic_market') }}
order by books.book_id, books.start_date, books.crash_id
