{% set sources = scorecard_sources() %}

-- A user's own seed may lack the last three columns.
with seeds as (
    {% for source in sources %}
        select
            columns('^(paper|exhibit|statistic|kind|needs|role|reason|caveat)$'),
            published::varchar as printed
        from {{ ref('published_' ~ source) }}
        union all by name
    {% endfor %}
    select
        null::varchar as role,
        null::varchar as reason,
        null::varchar as caveat
    where false
),

results as (
    {% for source in sources %}
        select
            paper,
            exhibit,
            statistic,
            reproduced::double as result,
            coalesce(is_stand_in, true) as is_stand_in
        from {{ ref('int_' ~ source ~ '_reproduced') }}
        where isfinite(reproduced::double)
        {% if not loop.last %}union all{% endif %}
    {% endfor %}
),

numbers as (
    select
        *,
        lower(translate(printed, '−%,$ ', '-')) as digits,
        coalesce(
            try_cast(digits as double),
            error(concat('The published figure for ', exhibit, ', ', statistic, ' is ', printed, '. Give a number.'))
        ) as published,
        coalesce(try_cast(split_part(digits, 'e', 2) as integer), 0)
        - length(regexp_extract(digits, '[.](\d+)', 1)) as last_place
    from seeds
),

tolerances as (
    select
        *,
        case kind
            when 'correlation' then 0.05
            when 'share' then if(contains(printed, '%') or published > 1, 5, 0.05)
            when 't_statistic' then 0.5
            when 'estimate' then greatest(0.1 * abs(published), 0.5 * pow(10, last_place))
            when 'count' then 0
            when 'figure' then 0.2 * abs(published)
            else error(concat('The published figure for ', exhibit, ', ', statistic, ' has the unknown kind ', kind))
        end as tolerance
    from numbers
)

select
    tolerances.paper,
    tolerances.exhibit,
    tolerances.statistic,
    tolerances.published,
    if(results.is_stand_in, null, results.result) as reproduced,
    tolerances.tolerance::double as tolerance,
    case
        when reproduced is null then 'no data'
        when abs(reproduced - tolerances.published) <= tolerances.tolerance * (1 + 1e-12) then 'matches'
        else 'differs'
    end as verdict,
    if(results.is_stand_in, results.result, null) as stand_in,
    tolerances.printed,
    tolerances.kind,
    if(reproduced is null, tolerances.needs, null) as needs,
    coalesce(tolerances.role, 'test') as role,
    if(verdict = 'differs', coalesce(tolerances.reason, 'unexplained'), null) as reason,
    tolerances.caveat
from tolerances
left join results using (paper, exhibit, statistic)
order by
    tolerances.paper,
    regexp_extract(tolerances.exhibit, '^\D*'),
    try_cast(regexp_extract(tolerances.exhibit, '\d+([.]\d+)?') as double),
    tolerances.statistic
