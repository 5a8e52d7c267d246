-- Medians are taken over a list for each day: grouped medians would hold every pooled quote at once, and cannot spill.
with chains as (
    select
        underlying,
        date,
        is_call,
        list({ 'price': scaled_price, 'log_moneyness': log_moneyness }) as quotes,
        list(abs(1 - slope)) filter (slope is not null) as steepness
    from {{ ref('int_option_tail_quotes') }}
    group by all
),

pools as (
    select
        quoted.*,
        sides.is_call,
        chains.quotes,
        chains.steepness as of_day,
        flatten(list(chains.steepness) over same_week) as of_week,
        flatten(list(chains.steepness) over last_five) as of_last_five,
        sessions.session_number is not null as is_session
    from {{ ref('int_option_days') }} as quoted
    cross join (values (false), (true)) as sides (is_call)
    left join chains using (underlying, date, is_call)
    left join {{ ref('int_trading_days') }} as sessions using (date)
    window
        same_week as (partition by quoted.underlying, sides.is_call, date_trunc('week', quoted.date)),
        last_five as (
            partition by quoted.underlying, sides.is_call order by sessions.session_number
            range between 4 preceding and current row
        )
),

shapes as (
    select
        pools.* exclude (of_day, of_week, of_last_five, is_session),  -- noqa: RF02
        unnest(['daily', 'weekly', 'trailing']) as pooling,
        unnest(list_transform([of_day, of_week, of_last_five], lambda pool: {
            'pair_count': if(is_session, len(pool), 0)::integer,
            'alpha': if(len(pool) >= 4, nullif(list_median(pool), 0), null)
        })) as shape
    from pools
),

estimates as (
    select
        * exclude (quotes, shape),
        shape['pair_count'] as pair_count,
        shape['alpha'] as alpha,
        len(quotes)::integer as quote_count,
        -- Put prices go as strike^(1 + α), and call prices as strike^(1 - α).
        1 + if(is_call, -alpha, alpha) as exponent,
        exp(list_median(list_transform(
            quotes, lambda deep: ln(deep['price'] * alpha * abs(exponent)) - exponent * deep['log_moneyness']
        ))) as phi
    from shapes
),

parameters as (
    select
        *,
        -- Ten standard deviations of a week.
        10 * atm_volatility * sqrt(5 / 252) as theta,
        case
            when tail_status <> 'ok' then tail_status
            when coalesce(pair_count, 0) < 4 then 'too_few_pairs'
            when quote_count is null then 'no_deep_quotes'
            when not coalesce(isfinite(phi) and phi > 0, false) then 'degenerate_tail'
            when theta is null then 'no_atm_volatility'
            else 'ok'
        end as status
    from estimates
)

select
    underlying,
    date,
    if(is_call, 'right', 'left') as side,
    pooling,
    pooling = if(is_index and date >= '2013-01-01', 'daily', 'weekly') as is_paper_pooling,
    if(status = 'ok', alpha, null) as alpha,
    if(status = 'ok', phi, null) as phi,
    theta,
    if(
        status = 'ok',
        100 * sqrt(phi * exp(-alpha * theta) * (alpha * theta * (alpha * theta + 2) + 2) / alpha ** 3),
        null
    ) as tail_volatility,
    if(status = 'ok', phi * exp(-0.1 * alpha) / alpha, null) as jump_intensity,
    1 - exp(-jump_intensity * 5 / 252) as tail_probability,
    coalesce(pair_count, 0) as pair_count,
    coalesce(quote_count, 0) as quote_count,
    status
from parameters
order by date, underlying, side, pooling
