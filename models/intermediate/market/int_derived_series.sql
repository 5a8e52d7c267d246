-- Series that are formulas of others. Joins go by calendar month, so a gap is never bridged.
with series as (
    select * from {{ ref('int_series_monthly') }}
),

months as (
    select
        dataset,
        month,
        map(list(series), list(value)) as now,
        bool_or(is_simulated) as is_simulated
    from series
    where
        dataset in ('goyal_welch', 'french_monthly', 'french_daily')
        or (dataset in ('fred', 'fred_md') and series in ('aaa', 'baa'))
    group by dataset, month
),

formulas as (
    select
        months.dataset,
        months.month,
        months.is_simulated,
        unnest(case
            when months.dataset = 'goyal_welch'
                then [
                    ('dp', ln(months.now['d12'] / months.now['price'])),
                    ('dy', ln(months.now['d12'] / previous.now['price'])),
                    ('ep', ln(months.now['e12'] / months.now['price'])),
                    ('de', ln(months.now['d12'] / months.now['e12'])),
                    ('log_price_dividend', ln(months.now['price'] / months.now['d12'])),
                    ('tms', months.now['lty'] - months.now['tbl']),
                    ('dfy', months.now['baa'] - months.now['aaa']),
                    ('dfr', months.now['corpr'] - months.now['ltr']),
                    -- Inflation is published in the following month.
                    ('infl', previous.now['infl']),
                    ('realised_volatility', sqrt(12 * months.now['svar'])),
                    ('sp500_excess_return', ln(1 + months.now['ret']) - ln(1 + months.now['rfree'])),
                    ('corporate_excess_return', ln(1 + months.now['corpr']) - ln(1 + months.now['rfree']))
                ]
            when months.dataset like 'french%'
                then [
                    ('log_return', ln(1 + months.now['market'])),
                    ('excess_return', ln(1 + months.now['market']) - ln(1 + months.now['risk_free'])),
                    ('realised_volatility', sqrt(12 * months.now['squares']))
                ]
            else [('dfy', (months.now['baa'] - months.now['aaa']) / 100)]
        end) as formula
    from months
    left join months as previous
        on months.dataset = previous.dataset and months.month = previous.month + interval 1 month
),

corporate_returns as (
    select
        bonds.dataset,
        bonds.series || '_excess_return' as series,
        bonds.month,
        ln(bonds.value / previous.value) - ln(1 + bills.value) as value,
        bonds.is_simulated or bills.is_simulated as is_simulated
    from series as bonds
    inner join series as previous
        on
            bonds.dataset = previous.dataset and bonds.series = previous.series
            and bonds.month = previous.month + interval 1 month
    inner join series as bills on bonds.month = bills.month
    where
        bonds.dataset = 'fred' and bonds.series in ('luactruu', 'bamlcc0a0cmtriv')
        and bills.dataset in ('french_monthly', 'french_daily') and bills.series = 'risk_free'
    qualify rank() over (order by bills.dataset desc) = 1
),

log_prices as (
    select
        dataset,
        series::integer as years,
        month,
        if(dataset = 'fama_bliss', ln(value / 100), -years * value) as log_price,
        is_simulated
    from series
    where dataset in ('fama_bliss', 'zero_yields')
),

forward_rates as (
    select
        bonds.dataset,
        'forward_' || bonds.years as series,
        bonds.month,
        if(bonds.years = 1, 0, shorter.log_price) - bonds.log_price as value,
        bonds.is_simulated
    from log_prices as bonds
    left join log_prices as shorter
        on bonds.dataset = shorter.dataset and bonds.month = shorter.month and bonds.years = shorter.years + 1
),

-- Bought a year ago, sold now, and financed by the one-year bond.
treasury_returns as (
    select
        sold.dataset,
        'excess_return_' || bought.years as series,
        sold.month,
        sold.log_price - bought.log_price + bills.log_price as value,
        sold.is_simulated or bought.is_simulated as is_simulated
    from log_prices as sold
    inner join log_prices as bought
        on
            sold.dataset = bought.dataset and sold.years = bought.years - 1
            and sold.month = bought.month + interval 12 month
    inner join log_prices as bills on bought.dataset = bills.dataset and bought.month = bills.month and bills.years = 1
),

-- The month's part of that annual return, for Hodrick's errors. Within a year, forward rates are taken as flat, and
-- the two bonds have on average 11/24 of their first year left.
bond_states as (
    select
        bonds.dataset,
        bonds.years,
        bonds.month,
        shorter.log_price as shorter_price,
        shorter.log_price - bonds.log_price + bills.log_price as forward_spread,
        bonds.is_simulated
    from log_prices as bonds
    inner join log_prices as shorter
        on bonds.dataset = shorter.dataset and bonds.month = shorter.month and bonds.years = shorter.years + 1
    inner join log_prices as bills on bonds.dataset = bills.dataset and bonds.month = bills.month and bills.years = 1
),

monthly_treasury_returns as (
    select
        now.dataset,
        'monthly_excess_return_' || now.years as series,
        now.month,
        now.shorter_price - previous.shorter_price - 11 / 24 * (now.forward_spread - previous.forward_spread)
        + previous.forward_spread / 12 as value,
        now.is_simulated or previous.is_simulated as is_simulated
    from bond_states as now
    inner join bond_states as previous
        on
            now.dataset = previous.dataset and now.years = previous.years
            and now.month = previous.month + interval 1 month
),

-- Bollerslev, Todorov and Xu's split, in squared percent a month. The left tail's variance is nearly all premium.
variance_premium_parts as (
    select
        'variance_premium' as dataset,
        unnest(['left_tail', 'rest']) as series,
        tails.month,
        unnest([tails.value ** 2 / 12, premiums.value - tails.value ** 2 / 12]) as value,
        tails.is_simulated or premiums.is_simulated as is_simulated
    from series as tails
    inner join series as premiums on tails.month = premiums.month
    where
        tails.dataset = 'fred' and tails.series = 'ltv'
        and premiums.dataset = 'goyal_welch' and premiums.series = 'vrp'
),

derived as (
    select
        dataset,
        formula[1] as series,
        month,
        formula[2] as value,
        is_simulated
    from formulas
    union all
    select * from corporate_returns
    union all
    select * from forward_rates
    union all
    select * from treasury_returns
    union all
    select * from monthly_treasury_returns
    union all
    select * from variance_premium_parts
)

select * from derived
where isfinite(value)
