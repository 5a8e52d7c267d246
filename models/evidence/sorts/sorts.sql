with outcomes as (
    select
        sort_id,
        count(total_return)::integer as month_count,
        arg_max(status, month) as last_status,
        count_if(is_thin and status = 'ok')::integer as thin_month_count,
        bool_or(is_survivors_only) as is_survivors_only
    from {{ ref('sorted_portfolio_returns') }}
    where portfolio = 'high_minus_low'
    group by sort_id
),

inputs as (
    select
        (select list(distinct series.series_id) from {{ ref('int_sort_series') }} as series) as series_ids,
        (select bool_or(days.has_simulated_stocks) from {{ ref('int_stock_days') }} as days) as has_simulated_stocks,
        (select bool_or(factors.is_simulated) from {{ ref('factor_returns_monthly') }} as factors)
            as has_simulated_factors
),

-- A control may be a measure too.
measures_used as (
    select
        sorts.sort_id,
        {{ all_of('measures.is_real_time') }} as is_real_time,
        bool_or(measures.is_simulated) as is_simulated
    from {{ ref('int_sorts') }} as sorts
    inner join {{ ref('measures') }} as measures
        on sorts.measure_id = measures.measure_id or list_contains(sorts.control_ids, 'measure ' || measures.measure_id)
    group by sorts.sort_id
)

select
    sorts.* exclude (control_ids, min_stocks),  -- noqa: RF02
    coalesce(outcomes.month_count, 0) as month_count,
    measures_used.is_real_time and not coalesce(outcomes.is_survivors_only, false) as is_real_time,
    coalesce(measures_used.is_simulated or inputs.has_simulated_stocks or inputs.has_simulated_factors, false)
        as is_simulated,
    case
        when outcomes.month_count > 0 then 'ok'
        when not coalesce(list_contains(inputs.series_ids, 'measure ' || sorts.measure_id), false) then 'no_measure'
        when not list_contains(inputs.series_ids, 'risk_free') then 'no_risk_free_rate'
        when not list_has_all(inputs.series_ids, sorts.control_ids) then 'no_control'
        else coalesce(outcomes.last_status, 'short_sample')
    end as status,
    sorts.min_stocks,
    coalesce(outcomes.thin_month_count, 0) as thin_month_count,
    coalesce(outcomes.thin_month_count > greatest(outcomes.month_count - 24, 0), false) as is_thin,
    coalesce(outcomes.is_survivors_only, false) as is_survivors_only
from {{ ref('int_sorts') }} as sorts
cross join inputs
left join outcomes on sorts.sort_id = outcomes.sort_id
left join measures_used on sorts.sort_id = measures_used.sort_id
where inputs.has_simulated_stocks is not null
order by sorts.sort_id
