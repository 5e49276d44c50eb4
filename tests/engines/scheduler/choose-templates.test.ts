import { expect, test } from 'vitest'
import { chooseTemplates } from '#engines/scheduler'

const template = (width, ...xs) => xs.map((x) => [{ x, y: 0, width, height: 1 }])

test('a template that reaches new slots is chosen before one with more positions that reaches none', () => {
  const templates = [template(2, 0, 2, 4), template(2, 0, 2, 4, 6), template(4, 0, 2, 4), template(4, 10)]
  expect(chooseTemplates(templates, 3)).toEqual([1, 3])
  expect(chooseTemplates(templates, 1)).toEqual([1])
})

test('a small template comes before one of twice its area and twice its positions', () => {
  expect(chooseTemplates([template(4, 10, 14), template(2, 0)], 2)).toEqual([1, 0])
})

test('a module with no position gets no template', () => {
  expect(chooseTemplates([[]], 3)).toEqual([])
})
