with averages as (
    select
        sort_id,
        portfolio,
        stddev_samp(total_return order by month) as standard_deviation,
        avg(formation_beta order by month) as pre_formation_beta,
        avg(mean_market_cap order by month) as mean_market_cap,
        avg(stock_count) as mean_stock_count
    from {{ ref('int_sorted_portfolio_returns') }}
    where status = 'ok' and is_counted
    group by sort_id, portfolio
)

select
    means.sort_id,
    means.portfolio,
    means.alpha as mean_return,
    means.t_statistic,
    averages.standard_deviation,
    averages.pre_formation_beta,
    means.post_formation_beta,
    averages.mean_market_cap,
    averages.mean_stock_count,
    means.observation_count,
    if(means.status <> 'ok' and sorts.status <> 'ok', sorts.status, means.status) as status,
    sorts.is_thin,
    sorts.is_survivors_only,
    sorts.is_real_time,
    sorts.is_simulated
from {{ ref('est_portfolio_alphas') }} as means
inner join {{ ref('sorts') }} as sorts on means.sort_id = sorts.sort_id
left join averages on means.sort_id = averages.sort_id and means.portfolio = averages.portfolio
where means.factor_model = 'raw'
order by means.sort_id, try_cast(means.portfolio as integer)
