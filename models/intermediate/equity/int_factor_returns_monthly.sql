with finished_months as (
    select
        month_ends.month,
        sqrt(sum(days.market ^ 2 order by days.date)) as volatility,
        product(1 + days.risk_free order by days.date) - 1 as risk_free,
        product(1 + days.market + days.risk_free order by days.date) - 1 as market_with_risk_free,
        bool_or(days.is_simulated) as is_simulated
    from {{ ref('int_factors_daily') }} as days
    inner join {{ ref('int_month_ends') }} as month_ends on date_trunc('month', days.date) = month_ends.month
    group by month_ends.month, month_ends.first_session, month_ends.last_session
    having min(days.date) <= month_ends.first_session and count(days.market + days.risk_free) = count(*)
    -- The calendar only guesses at the Saturday sessions.
    qualify
        max(days.date) >= month_ends.last_session
        - (isodow(month_ends.last_session) = 6 and month_ends.month < max(month_ends.month) over ())::integer
),

candidates as (
    select
        factor,
        date as month,
        factor_return,
        is_simulated,
        1 as precedence
    from {{ ref('stg_french__factors') }}
    where frequency = 'monthly'

    union all

    select
        'liquidity' as factor,
        date_trunc('month', date)::date as month,
        value as factor_return,
        is_simulated,
        1 as precedence
    from {{ ref('stg_series__observations') }}
    where series_id = 'LIQUIDITY_TRADED'

    union all

    -- The market and the bill compound exactly from daily returns, for months that the monthly file lacks.
    select
        unnest(['volatility', 'risk_free', 'market']) as factor,
        finished_months.month,
        unnest([
            finished_months.volatility - previous.volatility,
            finished_months.risk_free,
            finished_months.market_with_risk_free - finished_months.risk_free
        ]) as factor_return,
        finished_months.is_simulated,
        2 as precedence
    from finished_months
    left join finished_months as previous on finished_months.month = previous.month + interval 1 month
)

select * exclude (precedence) from candidates
where factor_return is not null
qualify precedence = min(precedence) over (partition by factor, month)
order by factor, month
