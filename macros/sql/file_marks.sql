{# Whether a file holds simulated data, by files.yml or else by its path. `not_simulated.csv` does not. #}
{% macro is_simulated(path) -%}
    {#- The plain searches come first, since this runs on every row of the largest tables. -#}
    {%- set by_path -%}
        case
            when contains({{ path }}, '/simulated/') then true
            when contains(lower({{ path }}), 'simulated') then {{ affirms(path, 'simulated') }}
            else false
        end
    {%- endset -%}
    {{ declared_or(path, 'simulated', by_path) }}
{%- endmacro %}


{# Whether a file's values use nothing dated after them: true or false if files.yml or its path says, or null. #}
{% macro is_real_time(path) -%}
    {%- set word = 'real[-_ ]?time' -%}
    {%- set by_path -%}
        case
            when regexp_matches({{ path }}, '{{ denial(word) }}') then false
            when regexp_matches({{ path }}, '(?i)(near|nearly|pseudo|quasi|almost)[-_ .]*{{ word }}') then null
            when regexp_matches({{ path }}, '(^|[^A-Za-z])(?i:{{ word }})|Real[-_ ]?[Tt]ime') then true
        end
    {%- endset -%}
    {{ declared_or(path, 'real_time', by_path) }}
{%- endmacro %}


{#
    Whether files.yml affirms a setting for a file, and `otherwise` if it is silent. The paths are written into the SQL,
    so that a model is rebuilt when they change although its rows have not.
#}
{% macro declared_or(path, key, otherwise) -%}
    {%- set declared = tailhouse.call_python('declared_paths', key=key) if execute and tailhouse is defined else [] -%}
    {%- if declared -%}
        case
        {%- for answer, paths in declared %} when {{ path }} in ({{ paths }}) then {{ answer }}{% endfor %}
            else {{ otherwise }}
        end
    {%- else -%}
        {{ otherwise }}
    {%- endif -%}
{%- endmacro %}


{% macro affirms(path, word) -%}
    regexp_matches(regexp_replace({{ path }}, '{{ denial(word) }}', '', 'g'), '(?i){{ word }}')
{%- endmacro %}


{# A pattern for the word after a negation, which may begin a name, follow punctuation or be in camel case. #}
{% macro denial(word) -%}
    {{- '((^|[^A-Za-z])(?i:(no[nt]?|never)[-_ .]*|(un|dis)-?)|(No[nt]?|Never)[-_ .]*|Un)(?i:' ~ word ~ ')' -}}
{%- endmacro %}


{# Like `bool_and`, but a null is a value that is not known: it leaves the answer null unless another is false. #}
{% macro all_of(condition) -%}
    bool_and({{ condition }}) and if(count({{ condition }}) = count(*), true, null)
{%- endmacro %}
