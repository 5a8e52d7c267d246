with checks as (
    select
        checks.*,
        checks.worst.value as worst_value,
        checks.worst.value < checks.min_value as is_too_low,
        verdicts.passed
    from {{ ref('int_quality_checks') }} as checks
    inner join {{ ref('est_data_quality') }} as verdicts using (suite, subject, expectation)
),

shown as (
    select
        *,
        if(is_too_low, min_value, max_value) as limit_value,
        concat(
            replace(statistic, '_', ' '), ' ',
            if(
                passed,
                concat({{ in_its_unit('lowest') }}, if(highest > lowest, ' to ' || {{ in_its_unit('highest') }}, '')),
                concat(
                    {{ in_its_unit('worst_value') }},
                    ' in ' || strftime(worst.month, '%Y-%m'),
                    ' (' || worst.part || ')',
                    if(is_too_low, ', below the limit of ', ', above the limit of '),
                    {{ in_its_unit('limit_value') }}
                )
            )
        ) as observed
    from checks
),

unused as (
    select distinct series from {{ ref('unused_inputs') }}
)

select
    suite,
    shown.subject,
    expectation,
    specs.kind,
    specs.description,
    shown.observed,
    shown.checked_count,
    shown.unexpected_count,
    shown.passed,
    shown.is_simulated,
    case
        when shown.passed then null
        when unused.series is not null and suite <> 'prices' and suite <> 'options' then 'none'
        when specs.effect is not null then specs.effect
        when specs.statistic = 'months_behind' then 'old_results'
        when specs.kind = 'units' then 'wrong_results'
        when specs.kind = 'coverage' then 'missing_results'
        else 'doubtful_results'
    end as effect,
    shown.worst.path,
    if(
        shown.passed, null,
        coalesce(specs.remedy, 'Check the file. If it is right, change the limit in seeds/quality_specs.csv.')
    ) as remedy
from shown
inner join {{ ref('quality_specs') }} as specs using (suite, expectation)
left join unused on shown.subject = unused.series
order by suite, shown.subject, expectation
