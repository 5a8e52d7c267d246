-- Engle's ranking says which assets are priced as hedges of the market. Whether they hedge this book is checked apart.
with hedges as (
    select * from {{ ref('hedge_ranking') }}
    where as_of = 'latest' and is_hedge
),

weights as (
    select * from {{ ref('int_latest_weights') }}
),

portfolios as (
    select
        portfolio_id,
        bool_or(status = 'unknown_ticker') as has_unknown_ticker,
        bool_or(is_simulated) as is_simulated
    from weights
    group by portfolio_id
),

shared_days as (
    select
        books.asset_id as portfolio_id,
        assets.asset_id,
        books.date,
        books.total_return as book_return,
        exp(assets.percent_return / 100) - 1 as asset_return,
        books.total_return <= quantile_cont(books.total_return, 0.05) over pair as is_worst
    from {{ ref('risk_returns') }} as books
    inner join {{ ref('int_volatility_returns_daily') }} as assets on books.date = assets.date
    where
        books.is_portfolio and books.frequency = 'daily' and books.status = 'ok'
        and assets.percent_return is not null and assets.asset_id in (select hedges.asset_id from hedges)
    window pair as (partition by books.asset_id, assets.asset_id)
),

records as (
    select
        portfolio_id,
        asset_id,
        avg(asset_return order by date) filter (is_worst) as worst_days_return,
        stddev(asset_return order by date) filter (is_worst) / sqrt(count(*) filter (is_worst))
            as worst_days_standard_error,
        avg(book_return order by date) filter (is_worst) as worst_days_portfolio_return,
        corr(asset_return, book_return order by date) as correlation,
        count(*)::integer as day_count
    from shared_days
    group by portfolio_id, asset_id
    having count(*) >= 250 and min(book_return) < max(book_return) and min(asset_return) < max(asset_return)
)

select
    portfolios.portfolio_id,
    hedges.asset_id,
    case
        when records.worst_days_return > 0
            then rank() over (partition by portfolios.portfolio_id, records.worst_days_return > 0 order by hedges.gamma)
    end::integer as hedge_rank,
    hedges.gamma,
    hedges.t_statistic as gamma_t_statistic,
    records.* exclude (portfolio_id, asset_id),  -- noqa: RF02
    if(weights.asset_id is null, 0, weights.weight) as weight,
    portfolios.is_simulated or hedges.is_simulated as is_simulated,
    case
        when records.asset_id is null then if(portfolios.has_unknown_ticker, 'unknown_ticker', 'short_sample')
        when records.worst_days_return > 0 then 'ok'
        else 'falls_with_portfolio'
    end as status
from portfolios
cross join hedges
left join records on portfolios.portfolio_id = records.portfolio_id and hedges.asset_id = records.asset_id
left join weights on portfolios.portfolio_id = weights.portfolio_id and hedges.asset_id = weights.asset_id
order by portfolios.portfolio_id, hedge_rank, hedges.gamma
