# Changes to detekt's defaults. Layout is ktfmt's job.
complexity:
  TooManyFunctions:
    active: false
  LongParameterList:
    ignoreDefaultParameters: true
    functionThreshold: 8
    constructorThreshold: 9
  LongMethod:
    excludes: &tests ['**/src/test/**']
  LargeClass:
    excludes: *tests
  CyclomaticComplexMethod:
    excludes: *tests
  NestedBlockDepth:
    threshold: 6

empty-blocks:
  EmptyFunctionBlock:
    ignoreOverridden: true

# A library that runs other people's code catches whatever that code throws.
exceptions:
  TooGenericExceptionCaught:
    active: false
  InstanceOfCheckForException:
    active: false
  TooGenericExceptionThrown:
    excludes: *tests

naming:
  MatchingDeclarationName:
    active: false

performance:
  SpreadOperator:
    active: false

potential-bugs:
  ExplicitGarbageCollectionCall:
    excludes: *tests

style:
  MagicNumber:
    active: false
  MaxLineLength:
    active: false
  ReturnCount:
    active: false
  ThrowsCount:
    active: false
  LoopWithTooManyJumpStatements:
    active: false
  UseCheckOrError:
    excludes: *tests
  UseRequire:
    excludes: *tests
