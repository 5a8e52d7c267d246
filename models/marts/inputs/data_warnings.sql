-- The failed checks, with the worst effect on results first. The series of a folder that only end early share a row.
with failed as (
    select
        checks.*,
        specs.statistic = 'months_behind' as is_early_end
    from {{ ref('data_quality') }} as checks
    inner join {{ ref('quality_specs') }} as specs using (suite, expectation)
    where not checks.passed
),

ends as (
    select
        suite,
        subject,
        expectation,
        strftime(worst.month, '%Y-%m') as last_month
    from {{ ref('int_quality_checks') }}
),

early_ends as (
    select
        suite,
        expectation,
        {{ first_of_many('subject') }} as subject,
        any_value(failed.description) as description,
        concat(
            if(count(*) = 1, 'ends in ', count(*) || ' series end in '), min(ends.last_month),
            ' to ' || nullif(max(ends.last_month), min(ends.last_month))
        ) as observed,
        if(bool_and(failed.effect = 'none'), 'none', max(failed.effect)) as effect,
        {{ first_of_many('failed.path') }} as path,
        any_value(failed.remedy) as remedy,
        count(*) as check_count,
        bool_or(failed.is_simulated) as is_simulated
    from failed
    inner join ends using (suite, subject, expectation)
    where failed.is_early_end
    group by suite, expectation
),

warnings as (
    select
        *,
        1 as check_count
    from failed
    where not is_early_end
    union all by name
    select * from early_ends
)

select
    row_number() over (
        order by
            list_position(['wrong_results', 'doubtful_results', 'missing_results', 'old_results', 'none'], effect) asc,
            unexpected_count / checked_count desc, check_count desc, suite asc, subject asc, expectation asc
    )::integer as rank,
    effect,
    suite,
    subject,
    expectation,
    description,
    observed,
    path,
    remedy,
    check_count,
    is_simulated
from warnings
order by rank
