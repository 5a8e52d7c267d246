-- Spells in the pool, both ends included. A dated list stands until the next one.
with members as (
    select * from {{ ref('stg_cds__members') }}
),

lists as (
    select
        start_date,
        lead(start_date) over (order by start_date) - 1 as end_date
    from members
    where kind = 'list'
    group by start_date
)

select distinct
    members.member,
    members.start_date,
    case
        when members.end_date < members.start_date
            then error(format(
                '{}: {} leaves the pool on {}, before it joins on {}. Correct that row.',
                members.path, members.member, members.end_date, members.start_date
            ))
        else coalesce(members.end_date, lists.end_date, '9999-12-31')
    end as end_date
from members
left join lists on members.kind = 'list' and members.start_date = lists.start_date
