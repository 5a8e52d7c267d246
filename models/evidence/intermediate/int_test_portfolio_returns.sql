-- Value-weighted returns. A set that comes only by the day is compounded over the months that it has whole.
with returns as (
    select * from {{ ref('stg_french__returns') }}
    where
        weighting = 'value' and frequency in ('daily', 'monthly')
        and dataset in (select specs.assets from {{ ref('pricing_specs') }} as specs)
),

months as (
    select
        dataset as assets,
        series as portfolio,
        frequency,
        date_trunc('month', date)::date as month,
        -- Rounded, since the order of a parallel product moves the last digits from one build to the next.
        round(product(1 + total_return) - 1, 12) as value,
        count(total_return) as return_count,
        min(date) as first_date,
        max(date) as last_date,
        bool_or(is_simulated) as is_simulated
    from returns
    group by dataset, series, frequency, month
    qualify
        frequency = max(frequency) over (partition by dataset)
        and return_count = max(count(*)) over (partition by dataset, frequency, month)
)

select
    months.assets,
    months.portfolio,
    months.month,
    months.value,
    months.is_simulated
from months
left join {{ ref('int_month_ends') }} as sessions on months.month = sessions.month
where
    months.frequency = 'monthly'
    or (
        months.first_date <= sessions.first_session
        and months.last_date >= sessions.last_session - (isodow(sessions.last_session) = 6)::integer
    )
