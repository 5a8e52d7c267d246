with rejections as (
    select
        path,
        unnest(rejections) as rejection
    from {{ loaded_files() }}
)

select
    path,
    rejection.reason,
    sum(rejection.row_count)::bigint as row_count,
    min(rejection.example) as example
from rejections
group by all
order by all
