with alphas as (
    select
        *,
        -- The five lines of the papers' tables.
        status = 'ok' and factor_model in (
            'raw', 'ff3', 'ff3_momentum', 'ff3_momentum_liquidity', 'ff3_momentum_liquidity_volatility'
        ) as is_line
    from {{ ref('est_paper_alphas') }}
),

averages as (
    select
        sort_id,
        portfolio,
        100 * stddev_samp(total_return order by month) as standard_deviation,
        avg(formation_beta order by month) as pre_formation_beta,
        bool_and(spans_the_sample) as spans_the_sample
    from {{ ref('int_paper_portfolio_returns') }}
    group by sort_id, portfolio
),

regressions as (
    select
        sort_id,
        portfolio,
        100 * max(alpha) filter (where factor_model = 'raw') as mean_return,
        100 * max(alpha) filter (where factor_model = 'capm') as capm_alpha,
        100 * max(alpha) filter (where factor_model = 'ff3') as ff3_alpha,
        max(t_statistic) filter (where factor_model = 'raw') as mean_t,
        max(t_statistic) filter (where factor_model = 'capm') as capm_t,
        max(t_statistic) filter (where factor_model = 'ff3') as ff3_t,
        max(post_formation_beta) as post_formation_beta,
        if(count_if(is_line) = 5, count_if(is_line and t_statistic < 0), null)::double as negative,
        if(count_if(is_line) = 5, count_if(is_line and abs(t_statistic) > 1.96), null)::double as significant,
        (mean_t < -1.96)::double as significantly_negative_mean
    from alphas
    group by sort_id, portfolio
),

portfolios as (
    select
        regressions.*,
        averages.standard_deviation,
        averages.pre_formation_beta,
        sorts.is_simulated or not averages.spans_the_sample
        or not exists (select 1 from {{ ref('int_crsp_rows') }}) as is_stand_in
    from regressions
    inner join averages using (sort_id, portfolio)
    inner join {{ ref('sorts') }} as sorts using (sort_id)
),

sorted as (
    unpivot portfolios on columns(* exclude (sort_id, portfolio, is_stand_in)) into name result value reproduced
),

-- The papers compare these sorts with their main ones only in words.
comparisons as (
    select
        unnest(['fewer_significant_lines', 'smaller_mean_t']) as result,
        variant.sort_id as subject,
        variant.portfolio as part,
        unnest([variant.significant < baseline.significant, abs(variant.mean_t) < abs(baseline.mean_t)])::double
            as reproduced,
        variant.is_stand_in or baseline.is_stand_in as is_stand_in
    from portfolios as variant
    inner join portfolios as baseline
        on
            variant.portfolio = baseline.portfolio and variant.sort_id <> baseline.sort_id
            and baseline.sort_id = replace(replace(variant.sort_id, '_objective', ''), 'cat_15', 'cat_25')
),

index_span as (
    select min(month) <= '1926-08-01' and max(month) >= '2014-04-01' as spans_the_sample
    from {{ ref('hellinger_monthly') }}
    where measure_id = 'hellinger'
),

results as (
    select
        result,
        sort_id as subject,
        portfolio as part,
        reproduced,
        is_stand_in
    from sorted

    union all

    select
        result,
        sort_id as subject,
        'low_minus_high' as part,
        -reproduced as reproduced,
        is_stand_in
    from sorted
    where portfolio = 'high_minus_low'

    union all

    select * from comparisons

    union all

    select
        'explained_variance' as result,
        shares.method as subject,
        shares.component::varchar as part,
        shares.cumulative_share as reproduced,
        measures.is_simulated or not index_span.spans_the_sample as is_stand_in
    from {{ ref('hellinger_explained_variance') }} as shares
    inner join {{ ref('measures') }} as measures using (measure_id)
    cross join index_span
    where shares.measure_id = 'hellinger' and shares.sample = 'paper'
)

select
    figures.paper,
    figures.exhibit,
    figures.statistic,
    results.reproduced,
    results.is_stand_in
from {{ ref('published_equity') }} as figures
inner join results using (result, subject, part)
