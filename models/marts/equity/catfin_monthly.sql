select * from {{ ref('est_catfin') }}
order by month
