// What `refab board pins` shows.
import { listBoardNames, lookUpBoard } from '#io/boards.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'

export { openBoard } from '#io/boards.ts'

export const listDevelopmentBoards = (): DevelopmentBoard[] =>
  listBoardNames().map((name) => lookUpBoard(name))
