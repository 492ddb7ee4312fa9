import LIVR from 'livr'
import { Rotas } from 'rotas/router'

export type Answer = { ret: number } | { errmsg: unknown }

type Operands = { x: number; y: number }

const validator = new LIVR.Validator<Operands>({ x: ['required', 'decimal'], y: ['required', 'decimal'] })

/** Lets an operation see only two numbers. */
function validated(operation: (operands: Operands) => Answer): (capture: object) => Answer {
  return (capture) => {
    const operands = validator.validate(capture)
    return operands ? operation(operands) : { errmsg: validator.getErrors() }
  }
}

export const calculator = Rotas()

calculator.GET['/calc/mul{?x,y}'] = validated(({ x, y }) => ({ ret: x * y }))
calculator.GET['/calc/div{?x,y}'] = validated(({ x, y }) =>
  y === 0 ? { errmsg: 'Division by zero' } : { ret: x / y },
)
