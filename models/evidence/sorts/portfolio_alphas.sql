select
    alphas.sort_id,
    alphas.portfolio,
    alphas.factor_model,
    alphas.alpha,
    alphas.t_statistic,
    alphas.r_squared,
    alphas.first_month,
    alphas.last_month,
    alphas.observation_count,
    alphas.hac_lags,
    if(alphas.status <> 'ok' and sorts.status <> 'ok', sorts.status, alphas.status) as status,
    sorts.is_thin,
    sorts.is_survivors_only,
    sorts.is_real_time,
    sorts.is_simulated
from {{ ref('est_portfolio_alphas') }} as alphas
inner join {{ ref('sorts') }} as sorts on alphas.sort_id = sorts.sort_id
where alphas.factor_model <> 'raw'
order by alphas.sort_id, try_cast(alphas.portfolio as integer), alphas.factor_model <> 'mean', alphas.factor_model
