with months as (
    select
        asset_id,
        date_trunc('month', date)::date as month,
        sum(log_return order by date) as log_return_sum,
        count(log_return) = count(*) and bool_and(status = 'ok') as is_sound,
        bool_or(frequency = 'monthly') as is_monthly,
        arg_max(status, date) as last_status,
        max(date) as last_day,
        min(min(date)) over (partition by asset_id) as first_date,
        max(max(date)) over (partition by asset_id) as last_date,
        bool_or(is_portfolio) as is_portfolio,
        bool_or(is_simulated) as is_simulated
    from {{ ref('int_risk_days') }}
    group by asset_id, month
)

select
    months.asset_id,
    months.month,
    case
        when not months.is_sound then null
        when months.is_monthly or (months.first_date <= ends.first_session and months.last_day > ends.last_session - 7)
            then exp(months.log_return_sum) - 1
    end as total_return,
    months.is_monthly,
    months.last_status,
    months.is_portfolio,
    months.is_simulated
from months
inner join {{ ref('int_month_ends') }} as ends on months.month = ends.month
where months.last_date >= ends.last_session
