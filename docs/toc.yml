- name: Manual
  href: contents/
  topicHref: index.md
- name: API
  href: ../artifacts/api/
